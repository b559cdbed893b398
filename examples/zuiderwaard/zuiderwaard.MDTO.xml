<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>ARCH-1</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Archief van de gemeente Zuiderwaard, 2015–2024</naam>
		<aggregatieniveau>
			<begripLabel>Archief</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<omschrijving>Het archief van een verzonnen gemeente aan de rivier: bestuur, vergunningen en subsidies.</omschrijving>
		<raadpleeglocatie>
			<raadpleeglocatieFysiek>
				<verwijzingNaam>Studiezaal Streekarchief Zuiderwaard</verwijzingNaam>
			</raadpleeglocatieFysiek>
			<raadpleeglocatieOnline>https://archief.zuiderwaard.example/</raadpleeglocatieOnline>
		</raadpleeglocatie>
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
		<bevatOnderdeel>
			<verwijzingNaam>Vergaderingen van de gemeenteraad</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>S-1</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<bevatOnderdeel>
			<verwijzingNaam>Vergunningen</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>S-2</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<bevatOnderdeel>
			<verwijzingNaam>Subsidies</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>S-3</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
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
