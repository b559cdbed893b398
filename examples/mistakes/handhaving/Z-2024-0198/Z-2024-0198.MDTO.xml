<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>Z-2024-0198</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Handhaving geluid terras Kerkplein 4</naam>
		<aggregatieniveau>
			<begripLabel>Dossier</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<dekkingInTijd>
			<dekkingInTijdType>
				<begripLabel>Looptijd zaak</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</dekkingInTijdType>
			<dekkingInTijdBegindatum>2024-05-13</dekkingInTijdBegindatum>
			<dekkingInTijdEinddatum>2023-08-30</dekkingInTijdEinddatum>
		</dekkingInTijd>
		<waardering>
			<begripLabel>Vernietigen</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<isOnderdeelVan>
			<verwijzingNaam>Handhaving</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>S-4</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<bevatOnderdeel>
			<verwijzingNaam>Rapport geluidmeting Kerkplein 4</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2024-0655</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Overig</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
