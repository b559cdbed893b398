<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<bestand>
		<identificatie>
			<identificatieKenmerk>B-2024-0877</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>vergunning.txt</naam>
		<omvang>128</omvang>
		<bestandsformaat>
			<begripLabel>Plain Text File</begripLabel>
			<begripCode>x-fmt/111</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>PRONOM-register</verwijzingNaam>
			</begripBegrippenlijst>
		</bestandsformaat>
		<checksum>
			<checksumAlgoritme>
				<begripLabel>SHA-256</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst ChecksumAlgoritme MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</checksumAlgoritme>
			<checksumWaarde>276a7ccd7619edc03d33b79afc8fd6fe7f19b9cbeccd172cfeee447327b52130</checksumWaarde>
			<checksumDatum>2024-04-22T15:20:00</checksumDatum>
		</checksum>
		<isRepresentatieVan>
			<verwijzingNaam>Vergunning voor de Havendagen 2024</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2024-0877</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isRepresentatieVan>
	</bestand>
</MDTO>
