<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>S-1</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Vergaderingen van de gemeenteraad</naam>
		<aggregatieniveau>
			<begripLabel>Serie</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<dekkingInTijd>
			<dekkingInTijdType>
				<begripLabel>Periode van archiefvorming</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</dekkingInTijdType>
			<dekkingInTijdBegindatum>2015</dekkingInTijdBegindatum>
			<dekkingInTijdEinddatum>2024</dekkingInTijdEinddatum>
		</dekkingInTijd>
		<waardering>
			<begripLabel>Blijvend te bewaren</begripLabel>
			<begripCode>B</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<isOnderdeelVan>
			<verwijzingNaam>Archief van de gemeente Zuiderwaard, 2015–2024</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>ARCH-1</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<bevatOnderdeel>
			<verwijzingNaam>Raadsvergadering van 16 maart 2017</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>Z-2017-0033</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<archiefvormer>
			<verwijzingNaam>Gemeenteraad van Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Geen beperking</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
